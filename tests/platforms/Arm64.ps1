# Builds the native snab for linux-arm64 on an x64 machine, and runs under qemu an example, and then a pack of it that
# was made on x64.
if (-not (Get-Command qemu-aarch64, aarch64-linux-gnu-objcopy -ErrorAction Ignore | Select-Object -Skip 1)) {
    throw 'Install the packages qemu-user, gcc-aarch64-linux-gnu and libc6-dev-arm64-cross first.'
}
$folder = "$PWD/artifacts/arm64"
dotnet publish src/Snab.Cli --configuration Release --runtime linux-arm64 --artifacts-path "$folder/build" `
    --output $folder -p:ObjCopyName=aarch64-linux-gnu-objcopy

function Assert-Greeting {
    $output = qemu-aarch64 -L /usr/aarch64-linux-gnu @args foo --name 'a b'
    if ($output -notcontains 'Hello, a b') { throw "The example printed: $output" }
    $output
}

Assert-Greeting "$folder/snab" --snabfile examples/boa
dotnet run --project src/Snab.Cli -- --snabfile examples/boa pack --runtime "$folder/snab" --output "$folder/boa"
$env:XDG_CACHE_HOME = "$folder/cache"
Assert-Greeting "$folder/boa"
