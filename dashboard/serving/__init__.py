"""The server: its sockets, its files, and the channel to each open page."""
