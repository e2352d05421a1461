CC = gcc
CFLAGS ?= -O2 -g -Wall
library := $(patsubst %.c,build/%.o,$(filter-out src/main.c,$(wildcard src/*.c)))

all: build/hello build/greeting_test

build/hello: build/src/main.o $(library)
	$(CC) $(LDFLAGS) -o $@ $^

build/greeting_test: build/tests/greeting_test.o $(library)
	$(CC) $(LDFLAGS) -o $@ $^

# -ffile-prefix-map keeps this folder's path out of the debug information.
build/%.o: %.c $(wildcard include/*.h)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -Iinclude -ffile-prefix-map="$$PWD"=. -c -o $@ $<
