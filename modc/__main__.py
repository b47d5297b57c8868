from modc.cli import main

raise SystemExit(main())
