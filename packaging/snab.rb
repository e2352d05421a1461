class Snab < Formula
  desc "@DESCRIPTION@"
  homepage "@HOMEPAGE@"
  version "@VERSION@"
  license "MIT"

@ARCHIVES@

  def install
    bin.install "snab"
    man1.install "snab.1"
    bash_completion.install "completions/snab.bash" => "snab"
    zsh_completion.install "completions/_snab"
    fish_completion.install "completions/snab.fish"
  end

  test do
    (testpath/".snab.yml").write "{schema_version: '1', tasks: {hi: echo hello}}"
    assert_equal "hello\n", shell_output("#{bin}/snab hi")
  end
end
