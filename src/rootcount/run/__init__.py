"""Running compiled plans: ranges of anchors, threads, progress and memory."""
