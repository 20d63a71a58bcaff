"""Maps in a browser, on Bokeh. The explorer and the offline file share `drawing`."""

from flowmap._shared.errors import MissingExtra

try:
    import bokeh  # noqa: F401
except ModuleNotFoundError as error:
    raise MissingExtra(
        'Maps in a browser need Bokeh. From the checkout: pip install ".[explore]"'
    ) from error
