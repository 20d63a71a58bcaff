"""From a rig's signals and video to the time fraction."""
