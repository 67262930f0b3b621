"""What every page shares: bundles, security headers, form rendering and error pages."""
