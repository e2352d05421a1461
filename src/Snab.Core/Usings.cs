// The terms that every folder speaks in. A file names the other folders that it uses itself.
global using Snab.Core.Diagnostics;
global using Snab.Core.Model;
