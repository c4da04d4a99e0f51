<?xml version="1.0" encoding="UTF-8"?>
<graphml xmlns="http://graphml.graphdrawing.org/xmlns">
<!-- GraphML under another extension, with names in v_name -->
  <key id="v_name" for="node" attr.name="name" attr.type="string"/>
  <key id="v_rate" for="node" attr.name="rate" attr.type="double"/>
  <key id="e_weight" for="edge" attr.name="weight" attr.type="double"/>
  <graph id="G" edgedefault="undirected">
    <edge source="n0" target="n 1"><data key="e_weight">5</data></edge>
    <node id="n0"><data key="v_name">oak</data><data key="v_rate">1e-3</data></node>
    <node id="n 1"/>
    <hyperedge><endpoint node="n0"/><endpoint node="n0"/><endpoint node="n 1"/></hyperedge>
  </graph>
</graphml>
