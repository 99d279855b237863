"""Whether a catalog file with mistakes costs more than a right one of its size."""

import time

from bench.harness import Options, Server, at_most, grantbook, new_database

_APPLY = """mutation ($file: String!)
    { it: applyCatalog(input: {file: $file, dryRun: true}) { userErrors { code } } }"""


def _keys(prefix: str) -> str:
    features = "".join(f"  feature_{n}: {{type: BOOLEAN}}\n" for n in range(2_000))
    values = "".join(f"          {prefix}_{n}: true\n" for n in range(1_000))
    plan = "definitions:\n  A:\n    plans:\n      A:\n        features:\n"
    return f"features:\n{features}{plan}{values}"


def _plans(line: str) -> str:
    plans = "".join(f"      p{n + 1}: {line.format(n)}\n" for n in range(6_000))
    return f"definitions:\n  A:\n    plans:\n      p0: {{}}\n{plans}"


def _seconds(server: Server, file: str, *, is_right: bool) -> float:
    began = time.perf_counter()
    reply = server.ask({"query": _APPLY, "variables": {"file": file}})
    if bool(reply["it"]["userErrors"]) == is_right:
        raise SystemExit(f"Unexpected reply: {str(reply)[:300]}")
    return time.perf_counter() - began


def run(options: Options) -> None:
    merges = f"features:\n  <<: [{','.join(f'{{k{n}: x}}' for n in range(120_000))}]\n"
    url, roomy = new_database(options.cluster_url), str(len(merges) + 1)
    with grantbook(url, GRANTBOOK_MAX_TEXT_LENGTH=roomy) as server:
        keys, plans = (
            _seconds(server, f, is_right=True) for f in (_keys("feature"), _plans("{{}}"))
        )
        for label, file, is_right, right in (
            ("1,000 misspelt keys among 2,000", _keys("faeture"), False, keys),
            ("6,000 misspelt extends", _plans("{{extends: q{}}}"), False, plans),
            ("6,000 chained extends", _plans("{{extends: p{}}}"), True, plans),
            ("A merge of 120,000 maps", merges, False, plans),
        ):
            seconds = _seconds(server, file, is_right=is_right)
            at_most(label, f"{seconds:.2f} s", f"a right file: {right:.2f} s", seconds / right, 1.2)
