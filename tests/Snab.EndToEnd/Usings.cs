global using Snab.EndToEnd.Harness;
