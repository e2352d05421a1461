# Each test gets the program under its own name, in a home folder of its own.
setup() {
  export HOME=$BATS_TEST_TMPDIR PATH=$BATS_TEST_TMPDIR/bin:$PATH
  snab --snabfile "$BATS_TEST_DIRNAME/.." install --bin-dir "$HOME/bin"
}

# stub NAME CODE: a tool that runs CODE in the real one's place.
stub() {
  printf '#!/bin/sh\n%s\n' "$2" > "$HOME/bin/$1"
  chmod +x "$HOME/bin/$1"
}

@test "status asks the cluster of the stage" {
  stub kubectl 'echo "kubectl $*"'
  run ops service status cart --stage staging
  [ "$status" -eq 0 ]
  [ "$output" = "kubectl --context staging rollout status deploy/cart" ]
}

@test "status ends as kubectl does" {
  stub kubectl 'exit 3'
  run ops service status cart
  [ "$status" -eq 3 ]
}

@test "an unknown service never reaches the cluster" {
  stub kubectl 'touch ~/called'
  run ops service status nope
  [ "$status" -eq 2 ]
  [ ! -e ~/called ]
}

@test "a deploy to prod needs a yes" {
  run ops service deploy cart v1.0.0 --stage prod < /dev/null
  [ "$status" -eq 1 ]
  run ops service deploy cart v1.0.0 --stage prod --yes
  [ "$status" -eq 0 ]
}
