"""What every rule stands on: ids, time, amounts, callers, inputs and refusals."""
