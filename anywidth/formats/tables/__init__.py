"""What the readers of rows and columns share: cells, the header, the columns of an edge, and square tables."""
