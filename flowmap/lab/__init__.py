"""Laboratory tables: reading, classifying, assessing, fitting, and reducing a rig's readings."""
