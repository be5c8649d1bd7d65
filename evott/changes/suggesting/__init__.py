"""Where else a class could go, judged by the checker's rules and without any kernel."""
