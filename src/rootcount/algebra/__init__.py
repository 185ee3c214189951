"""The paper as written: connection matrices' operations, and formulas on A and on B."""
