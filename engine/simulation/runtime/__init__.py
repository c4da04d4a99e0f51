"""What every rule runs on: arrivals, the graph, the queues, and the loop that joins them."""
