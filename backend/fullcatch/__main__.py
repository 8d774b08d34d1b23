from fullcatch.cli import main

main()
