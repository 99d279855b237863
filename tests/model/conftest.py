def pytest_terminal_summary(terminalreporter):
    reports = terminalreporter.stats.get("passed", ())
    if total := sum(dict(report.user_properties).get("operations", 0) for report in reports):
        terminalreporter.write_line(f"The model agreed on {total:,} operations.")
