from bifurca.cli.main import main

main()
