"""The tree search on several processes or machines, through a `concurrent.futures.Executor`.

team (in the user's process) --- briefing, once ---> worker
                             --- task -------------> searches until its budget is spent
                             <-- report ------------ a solution, and the nodes left open
"""
