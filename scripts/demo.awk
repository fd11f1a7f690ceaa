# The demo's table and its verdict, from results.csv. The verdict says only what the rows bear out.

function magnitude(x) { return x < 0 ? -x : x }

NR == 1 {
    for (i = 1; i <= NF; i++)
        column[$i] = i
    layout = "  %-5s %-7s %-21s %-12s %s\n"
    printf layout, "load", "class", "simulation", "exact chain", "the paper's formula"
}

$column["measure"] == "call_congestion" {
    simulated = $column["simulated"]; low = $column["ci_low"]; high = $column["ci_high"]
    exact = $column["exact"]; formula = $column["analytic"]
    # The load is the last column. A note before it may hold commas.
    printf layout, sprintf("%.1f", $NF), $column["subject"], sprintf("%.5f +- %.5f", simulated, high - simulated),
        sprintf("%.5f", exact), sprintf("%.5f", formula)
    rows++
    held += low <= exact && exact <= high
    error = magnitude(formula - exact) / exact
    worst = error > worst ? error : worst
}

END {
    print ""
    if (rows && held == rows)
        printf "The simulation agrees with the exact chain: all %d intervals hold its value.\n", rows
    else
        printf "Only %d of %d intervals hold the exact value. That should be rare.\n", held, rows
    if (worst >= 0.005)
        printf "The paper's formula is approximate by design: here it is up to %.0f%% off.\n", 100 * worst
    else
        print "The paper's formula is within 0.5% of the exact chain."
}
