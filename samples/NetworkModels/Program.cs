using NetworkModels;

// With options, this program is a study like any other. Without options, it first compares the models on traffic alone.
if (args.Length == 0)
    Comparison.Print();
return Study.Run(args);
