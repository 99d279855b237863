"""Telling clients whose answers may have changed, so that they can keep the rest in memory."""
