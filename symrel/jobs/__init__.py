"""Work that runs in another process, under limits of time and memory.

`answers`, `exercises` and `models` declare the jobs, and `replies` what they give back. These load neither the models
nor the parser, so that the process which sends a job stays small. The mathematics is in `work`, which a job imports
when it runs. `pool`, `worker_queue`, `worker` and `budget` carry any job, and know none of the work.
"""
