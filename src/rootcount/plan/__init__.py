"""The planner: turns a query into stages of loop nests, without seeing the host."""
