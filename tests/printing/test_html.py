import base64
import re
from pathlib import Path

import pytest
import sympy as sp
from browser_check import PAPER, TELEPHONE, open_cleanly
from fontTools.ttLib import TTFont
from sample_page import SAMPLE

import wiener_sym
from wiener_sym import Process, WienerError, WienerProblem
from wiener_sym._printing.document import Display, Document, Heading, Paragraph, Table
from wiener_sym._printing.labels import GREEK, name_tex
from wiener_sym._printing.rendering import to_html
from wiener_sym._printing.writers.mathml import mathml

EXERCISES = Path(__file__).parents[2] / "docs" / "exercises"
FIRST_ORDER = ("solve", "--signal", "0.95^|k|", "--noise", "2")
HOSTILE = r"</title></math><script>document.title=1</script><img src=a.png> &lt; $\frac{a}{b}$ Łódź 噪声 " + "w" * 99


@pytest.fixture
def opened(page, tmp_path):
    def show(html):
        (tmp_path / "page.html").write_text(html, encoding="utf-8")
        open_cleanly(page, tmp_path / "page.html")
        return page

    return show


def edges(page, selector, side="left"):
    return page.locator(selector).evaluate_all(f"all => all.map(e => e.getBoundingClientRect().{side})")


@pytest.mark.parametrize(
    ("fault", "says"),
    [
        ('<img src="a.png">', "request|console"),
        ("<script></script>", "element|console"),
        ("<math><merror></merror></math>", "element"),
        (mathml(r"\unheardof x"), "raw TeX"),
        ('<div style="width: 400px">wide</div>', "scrolls"),
        (f'<div class="display">{mathml("1 + " * 50)}</div>', "overflow"),
    ],
    ids=lambda value: value[:12],
)
def test_a_fault_would_be_noticed(opened, fault, says):
    with pytest.raises(AssertionError, match=f"^({says})"):
        opened(to_html(SAMPLE).replace("</body>", f"{fault}</body>"))


def test_formulas_line_up_and_their_numbers_are_at_the_right(opened):
    page = opened(to_html(SAMPLE))
    assert page.locator(".number").all_text_contents() == ["(1)", "(2)", "(3)", "(4)", "(10)"]
    assert edges(page, ".number", "right") == pytest.approx([PAPER] * 5, abs=1)
    (indent,) = set(edges(page, ".display > :first-child math"))
    assert 8 < indent < 30
    long = ".display:has-text('(3)')"
    first, *continued, last = edges(page, f"{long} .line > math > mrow > mo:first-of-type")
    assert first == pytest.approx(last, abs=0.5) and continued and min(continued) > first + 8
    assert edges(page, f"{long} .number", "top")[0] > edges(page, f"{long} .line", "bottom")[-2]


def test_the_mathematics_is_set_as_tex_sets_it(opened):
    page = opened(to_html(SAMPLE))
    sign, below, above = (page.locator("munderover > *").nth(place).bounding_box() for place in range(3))
    assert above["y"] < sign["y"] < sign["y"] + sign["height"] <= below["y"] + 1
    assert page.locator("msup, msubsup").filter(has_text="*").all_text_contents() == ["a*", "p1*"]
    assert page.locator("b").all_text_contents() == ["The error.", "Long lines."]
    spaced = {"a - b": False, "(a) - b": False, "a = -b": True, r"a,\; -b": True, "a^{n - 1}": True}
    assert {latex: 'rspace="0">−' in mathml(latex) for latex in spaced} == spaced


def test_a_narrow_screen_scrolls_the_formula(opened):
    page = opened(to_html(SAMPLE))
    page.emulate_media(media="screen")
    page.set_viewport_size({"width": TELEPHONE, "height": 800})
    assert page.locator(".display:has-text('(3)')").evaluate("e => { e.scrollLeft = 50; return e.scrollLeft }") == 50


def test_the_font_has_every_sign():
    font = TTFont(Path(wiener_sym.__file__).parent / "_printing/writers/assets" / "stix-two-math.woff")
    others = r"\underbrace{1\ldots 2}_{3} \le \ge \ne \times \Bigl( \Bigr) \int"
    markup = to_html(SAMPLE) + "".join(map(mathml, [others, *map(name_tex, GREEK)]))
    signs = {*map(int, re.findall(r"&#(\d+);", markup)), *map(ord, markup.replace("\n", ""))}
    assert "MATH" in font and signs <= set(font.getBestCmap())


def test_text_stays_text_in_every_block(opened):
    name = sp.Symbol(r"<b>é_\{&amp;")
    blocks = Heading(HOSTILE), Paragraph(HOSTILE, name, lead=HOSTILE), Table((HOSTILE, name), ((HOSTILE, HOSTILE),))
    page = opened(to_html(Document((*blocks, Display(name, (1 / name,))), HOSTILE)))
    assert page.title() == HOSTILE
    assert page.locator("body").text_content().count(HOSTILE) == 7
    assert page.locator("mtext").all_text_contents() == [name.name] * 4


@pytest.mark.parametrize(("command", "status"), [("solve", 0), ("check", 2)])
def test_a_files_title_and_answers_stay_text(run, opened, tmp_path, command, status):
    sheet, answer = tmp_path / "a&amp;b.toml", "<img src=a.png>"
    part = f"[[part]]\nfind = 'factor'\nof = '5 - 4 cos(w)'\nanswers = {{ innovation_variance = '{answer}' }}"
    sheet.write_text(f"title = '{HOSTILE}'\n{part}", encoding="utf-8")
    done = run(command, sheet, "--format", "html")
    assert done.status == status and done.out.isascii()
    page = opened(done.out)
    assert HOSTILE in page.locator("body").text_content() and not page.locator("img").count()
    assert command == "solve" or answer in page.locator("td").all_text_contents()


@pytest.mark.parametrize(
    "words",
    [
        (*FIRST_ORDER, "--digits", "30"),
        (*FIRST_ORDER, "--digits", "150"),
        ("factor", "(5 - 4 cos(w))/(10 - 6 cos(w))", "--steps", "--verify"),
        ("split", "z^2/((z - 0.5)(z - 4))", "--roc", "1/2 < |z| < 4", "--steps"),
        ("solve", EXERCISES / "5-causal.toml", "--steps"),
        ("check", EXERCISES / "as-printed.toml"),
    ],
    ids=lambda words: words[0],
)
def test_every_command_writes_a_page(run, page, tmp_path, monkeypatch, words):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert run(*words, "-o", tmp_path / "out.html").err == ""
    open_cleanly(page, tmp_path / "out.html")
    assert page.locator(".display, table").count() and not page.locator("img").count()


@pytest.mark.parametrize("name", ["a.png", "a.SVG", "a.jpg", "a.pdf"])
def test_the_plot_is_in_the_page_and_in_its_file(run, opened, tmp_path, name):
    picture = opened(run("factor", "5 - 4 cos(w)", "--format", "html", "--plot", tmp_path / name).out).locator("img")
    assert picture.evaluate("e => e.naturalWidth") > PAPER
    written, embedded = (tmp_path / name).read_bytes(), base64.b64decode(picture.get_attribute("src").split(",")[1])
    assert written.startswith(b"%PDF") if name == "a.pdf" else written == embedded


def test_a_derivation_gives_and_saves_the_same_page(tmp_path):
    s = Process.from_autocorrelation("0.95^|k|")
    derivation = WienerProblem(s, s + Process.white(2)).causal().derivation
    derivation.save(tmp_path / "page.HTML", digits=9)
    html = derivation.html(digits=9)
    assert html == (tmp_path / "page.HTML").read_text(encoding="utf-8")
    assert f"<title>{derivation.title}</title>" in html and "<mn>0.330216" in html
    with pytest.raises(WienerError):
        derivation.html(digits=0)
