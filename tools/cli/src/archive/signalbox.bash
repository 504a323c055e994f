# Shell completion. Copy to /usr/share/bash-completion/completions/signalbox, with signalbox on the PATH.
source <(signalbox completion)
