Creator "a program [of sorts]"
graph
[
  # Ids need not be numbers, nor nodes have labels.
  directed 1
  node [ id A label "Caf&#233; A" graphics [ x 1.5 y -2 w 10 ] ]
  node [ id B graphics [ x 3 y 4 ] ]
  edge [ source B target A value 2.5 label "B to A" ]
  edge [ source A target B value 1 ]
]
