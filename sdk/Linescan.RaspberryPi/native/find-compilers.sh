#!/bin/sh
# Prints "architecture=command" for each Linux architecture that a C compiler here can build for.
# $CC comes first, so it serves whichever architecture it targets; cross compilers fill in the Pi's.
found=
for compiler in "${CC:-cc}" aarch64-linux-gnu-gcc arm-linux-gnueabihf-gcc; do
  case $($compiler -dumpmachine 2>/dev/null) in
    x86_64*linux*) architecture=x64 ;;
    aarch64*linux*) architecture=arm64 ;;
    arm*linux*) architecture=arm ;;
    *) continue ;;
  esac
  case "$found " in *" $architecture "*) continue ;; esac
  # A compiler may be installed without the C library's headers.
  echo '#include <pthread.h>' | $compiler -E - >/dev/null 2>&1 || continue
  found="$found $architecture"
  echo "$architecture=$compiler"
done
