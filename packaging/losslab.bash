# shellcheck shell=bash
# Completion for losslab. Its two tables come from the program's own.
_losslab() {
    local -A options=(
        # @BASH_OPTIONS@
    )
    local -A values=(
        # @BASH_VALUES@
    )
    local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD - 1]}
    local command=${COMP_WORDS[1]} offer
    # bash splits --format=csv into three words.
    if [[ $word == = ]]; then
        word=
    elif [[ $before == = ]]; then
        before=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    local value=${values[${before:-none}]-}

    if ((COMP_CWORD == 1)); then
        offer=(-W "${!options[*]} --help --version")
    elif [[ $value == :DIR ]]; then
        offer=(-d)
    elif [[ $value == :FILE || $value == :CSV ]]; then
        offer=(-f)
    elif [[ $value == :* ]]; then
        offer=(-W '')
    elif [[ $before == --method && $word == *,* ]]; then
        offer=(-W "${value//|/ }" -P "${word%,*},")
        word=${word##*,}
    elif [[ $value ]]; then
        offer=(-W "${value//|/ }")
    elif [[ $word == -* ]]; then
        offer=(-W "${options[${command:-none}]-}")
    else
        offer=(-f -X '!*.cfg' -o plusdirs)
    fi
    [[ ${offer[0]} == -W ]] || compopt -o filenames 2>/dev/null
    mapfile -t COMPREPLY < <(compgen "${offer[@]}" -- "$word")
}
complete -F _losslab losslab losslab-mpi
