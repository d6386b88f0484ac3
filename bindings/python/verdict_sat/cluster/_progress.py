"""The bar on standard error that shows the share of all assignments that has been ruled out."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager

from ._frontier import Frontier

LAYOUT = "{n:6.2f}% closed |{bar}| {elapsed}{postfix}"


@contextmanager
def shown(frontier: Frontier, is_wanted: bool) -> Iterator[Callable[[], None]]:
    """Gives a function that brings the bar up to date. The bar is erased at the end."""
    if not is_wanted:
        yield lambda: None
        return
    # Workers import this package too, and have no use for a bar.
    from tqdm.auto import tqdm

    with tqdm(total=100, bar_format=LAYOUT, leave=False, dynamic_ncols=True, miniters=0) as bar:

        def show() -> None:
            bar.set_postfix_str(
                f"{len(frontier.cores)} cubes refuted, {len(frontier.open)} open", refresh=False
            )
            bar.n = min(100 * frontier.closed_share, 100)
            bar.update(0)

        yield show
