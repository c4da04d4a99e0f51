"""The ways to read a table. Each module says how well it `fit`s, gives the columns' `roles`, and `read`s."""
