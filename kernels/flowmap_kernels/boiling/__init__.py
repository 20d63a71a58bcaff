"""Flow-boiling models. Each gives h at a heat flux; `job` finds that flux from dT."""
