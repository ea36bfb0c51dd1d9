return CompDse.Cli.Tool.Run(args, Console.Out, Console.Error);
