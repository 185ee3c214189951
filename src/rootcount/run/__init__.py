"""Running compiled plans: ranges of anchors on threads or a cluster, within a memory budget."""
