#!/bin/sh
# Installs Debian packages where apt works without a password, or else prints the line to run.
sudo=""
[ "$(id -u)" = 0 ] || sudo="sudo -n"
if command -v apt-get >/dev/null && $sudo true 2>/dev/null; then
    echo "Installing $*"
    $sudo apt-get update -qq
    $sudo env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "$@" >/dev/null && exit 0
fi
echo "Some system packages are missing. On Debian or Ubuntu, run:" >&2
echo "    sudo apt-get update && sudo apt-get install $*" >&2
exit 1
