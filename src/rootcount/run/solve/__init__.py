"""From filled tables to rows of counts."""
