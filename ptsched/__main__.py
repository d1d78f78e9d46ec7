from ptsched.cli import main

main()
