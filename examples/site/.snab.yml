# A build with dependencies, freshness and a cache. Try: snab, then snab again, then snab --watch
# Then: snab clean, snab --why build, snab, snab graph
schema_version: '1'
name: site
description: Build a small web site
dir: .
default: build

tasks:
  build:
    description: Build whatever has changed
    deps: [pages, styles]

  pages:
    description: Wrap each page in the layout
    flags:
      - {name: title, usage: The site's title, value: My site}
    cache: true
    sources: [pages/*.html, layout.sh]
    generates: [out/*.html]
    cmds:
      - mkdir -p out; rm -f out/*.html
      - for: sources
        if: '{{ ITEM | string.starts_with "pages/" }}'
        cmd: ./layout.sh {{ title }} < {{ ITEM }} > out/{{ ITEM | base }}
        report: '{{ ITEM }}'

  styles:
    description: Join the style sheets
    cache: true
    sources: ['styles/**/*.css']
    generates: [out/site.css]
    cmds:
      - mkdir -p out
      - {cmd: 'cat {{ TASK_SOURCES }} > out/site.css', report: site.css}

  clean:
    description: Remove what was built
    cmds: [rm -rf out]
