import json

from tests.helpers import call


def test_a_report_stands_alone_and_keeps_text_as_text(tmp_path):
    assert (
        call(
            "run",
            "drill-seized-wheel",
            "--solution",
            "--out",
            tmp_path,
            "--report",
            "--set",
            "title='<script>$x_$</script>'",
        )
        == 0
    )
    page = (tmp_path / "report.html").read_text()
    assert "<script" not in page and "&lt;script&gt;" in page and "http" not in page.replace("http-equiv", "")[:3000]
    assert page.count("data:image/svg") > 8 and "Reaction time" in page
    assert json.loads((tmp_path / "summary.json").read_text())["drill"]["passed"]
