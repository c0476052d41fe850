"""The benchmark behind `./dev bench`. docs/performance.md has its method and its figures."""
