#!/bin/sh
# Checks every model in a folder against a list of words and a reference model, and prints a line for each.
# Usage: grade.sh FOLDER WORDS REFERENCE [MAX_LENGTH]. Exits 1 unless all pass.
set -u
folder=$1 words=$2 reference=$3 length=${4:-8}

expected=$(mktemp) && trap 'rm -f "$expected"' EXIT
saedit batch "$reference" "$words" >"$expected" || exit 2
status=0
for model in "$folder"/*.ron; do
    if ! verdicts=$(saedit batch "$model" "$words"); then
        result="does not run"
    elif wrong=$(printf '%s\n' "$verdicts" | diff "$expected" - | grep -c '^>'); then
        result="$wrong of the listed words wrong"
    else
        word=$(saedit compare "$model" "$reference" --max-length "$length" 2>/dev/null)
        case $? in
            0) result=pass ;;
            1) result="differs on '$word'" ;;
            *) result="cannot be compared" ;;
        esac
    fi
    printf '%s\t%s\n' "${model##*/}" "$result"
    [ "$result" = pass ] || status=1
done
exit $status
