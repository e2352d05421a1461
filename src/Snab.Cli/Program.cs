using Snab.Cli.Application;

var exitCode = EntryPoint.Run(args);
if (exitCode == 128 + Signals.Interrupt && Signals.CameFromTerminal && !ThisSystem.IsWindows)
    Signals.DieOfInterrupt();
return exitCode;
