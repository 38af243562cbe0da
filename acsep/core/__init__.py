"""What every stage shares: graphs, bit sets, bags, minors, limits, options."""
