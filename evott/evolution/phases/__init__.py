"""The phases of a run, each with its own steps.

feasibility -> annealing -> rescue, if nothing valid turns up
                         -> polish, if few flaws are left
            -> strict, for any other local search
            -> rescue, if no feasible timetable is found
"""
