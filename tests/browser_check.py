"""Open a page in Chromium, and fail when it fetches, runs, garbles or overflows anything."""

from pathlib import Path

# A4 less the page's margins, and a small telephone.
PAPER, TELEPHONE = round(170 / 25.4 * 96), 320
_HTML = "html head meta title style body h1 h2 h3 p b span div table thead tbody tr th td img"
_MATHML = "math mrow mi mn mo mtext mspace mstyle mfrac msqrt msub msup msubsup munder mover munderover mtable mtr mtd"
_ELEMENTS = {*_HTML.split(), *_MATHML.split()}

_PAST_THE_EDGE = """() => [...document.body.querySelectorAll("*")]
    .filter(e => e.getBoundingClientRect().right > innerWidth + 0.5 || e.getBoundingClientRect().left < -0.5)
    .map(e => e.textContent.slice(0, 60))"""
_PAGE_SCROLLS = "document.documentElement.scrollWidth > innerWidth"


def open_cleanly(page, path: Path):
    """Leaves the page as it is printed."""
    requests, errors = [], []
    page.on("request", lambda request: requests.append(request.url))
    page.on("console", lambda message: errors.append(message.text))
    page.goto(path.as_uri())
    fonts = page.evaluate("document.fonts.ready.then(fonts => [...fonts].map(font => font.status))")
    assert [url for url in requests if not url.startswith("data:")] == [path.as_uri()], "request"
    assert not errors, "console"
    assert set(page.evaluate("[...document.querySelectorAll('*')].map(e => e.localName)")) <= _ELEMENTS, "element"
    assert fonts == ["loaded"], "font"
    # A name may hold anything, and is in an mtext.
    tokens = page.locator("mi, mn, mo").all_text_contents()
    assert not [text for text in tokens if set(text) & set("\\{}&$^_") or text.endswith("pt")], "raw TeX"

    page.set_viewport_size({"width": TELEPHONE, "height": 800})
    assert not page.evaluate(_PAGE_SCROLLS), "scrolls"
    page.emulate_media(media="print")
    page.set_viewport_size({"width": PAPER, "height": 800})
    assert not page.evaluate(_PAST_THE_EDGE) and not page.evaluate(_PAGE_SCROLLS), "overflow"
