"""Turn a run's filled tables into rows of counts, by the plan's recipe."""
