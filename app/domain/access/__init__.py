"""May they, right now, and why?"""
