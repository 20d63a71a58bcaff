"""Flow-boiling models. Each gives h at a heat flux; `heat_flux` finds that flux from dT."""
