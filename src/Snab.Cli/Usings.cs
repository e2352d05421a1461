// What nearly every feature builds on. A file names the features that it uses itself.
global using System.Text;
global using Snab.Cli.CommandTree;
global using Snab.Cli.Invoking;
global using Snab.Cli.Terminal;
global using Snab.Core.Diagnostics;
global using Snab.Core.Model;
global using Snab.Core.Notation;
global using Snab.Core.Platform;
global using Snab.Core.Processes;
global using Snab.Core.Running;
global using Snab.Core.Running.Binding;
