"""Print the optimum of an LP file, by a solver that comes as a Python package.

usage: solve_lp.py highs|scip FILE
"""

import sys


def highs(file: str) -> float:
    import highspy

    model = highspy.Highs()
    model.setOptionValue("output_flag", False)
    assert model.readModel(file) == highspy.HighsStatus.kOk
    model.run()
    assert model.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return model.getObjectiveValue()


def scip(file: str) -> float:
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(file)
    model.optimize()
    assert model.getStatus() == "optimal"
    return model.getObjVal()


print({"highs": highs, "scip": scip}[sys.argv[1]](sys.argv[2]))
