"""From a pattern's copies to terms: counts of maps that may merge vertices."""
