"""Programs that run the packaged service. Start one from the checkout's root: python3 -m bench.timings.compare

timings/ measures speed and memory, checks/ tries operations, and generators/ writes docs and fixtures. The modules
beside them are shared: they start the service, PostgreSQL and nginx, and make the problems.
"""
