from symmodal.cli.main import main

raise SystemExit(main())
