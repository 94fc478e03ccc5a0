import pytest

from support.operating import START, Operator, new_log


@pytest.fixture
def sit_at():
    """Opens a log at a terminal of its own."""
    operators = []

    def sit_at(path, **keywords):
        operators.append(Operator(path, **keywords))
        return operators[-1]

    yield sit_at
    for operator in operators:
        operator.close()


@pytest.fixture
def operate(tmp_path, sit_at):
    """Makes a log from the arguments of `gridhop new`, and opens it."""
    return lambda *args, start=START, **keywords: sit_at(new_log(tmp_path, *args, start=start), **keywords)


@pytest.fixture
def rover(operate):
    return operate("cq-vhf-ssbcw", "K1ABC/R", "--grid", "FN31")
