"""The live page of `flowmap explore`."""

import flowmap.maps.web  # noqa: F401  (it says how to install Bokeh)
