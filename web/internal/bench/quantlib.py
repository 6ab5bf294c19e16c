"""Times QuantLib. Each input line is a JSON job, and each output line its prices and seconds a price."""

import json
import sys
import time

import QuantLib as ql

TODAY = ql.Date(1, 1, 2020)
DAYS = ql.Actual360()  # the contracts' expiries are whole days of a 360-day year
ql.Settings.instance().evaluationDate = TODAY


def option(method: str, sign: float, spot: float, strike: float, rate: float, dividend: float, vol: float, expiry: float) -> ql.VanillaOption:
    process = ql.BlackScholesMertonProcess(
        ql.QuoteHandle(ql.SimpleQuote(spot)),
        ql.YieldTermStructureHandle(ql.FlatForward(TODAY, dividend, DAYS)),
        ql.YieldTermStructureHandle(ql.FlatForward(TODAY, rate, DAYS)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(TODAY, ql.NullCalendar(), vol, DAYS)),
    )
    payoff = ql.PlainVanillaPayoff(ql.Option.Call if sign > 0 else ql.Option.Put, strike)
    made = ql.VanillaOption(payoff, ql.AmericanExercise(TODAY, TODAY + round(expiry * 360)))
    if method == "crr":
        made.setPricingEngine(ql.BinomialVanillaEngine(process, "crr", 1000))
    else:
        made.setPricingEngine(ql.QdFpAmericanEngine(process, ql.QdFpAmericanEngine.accurateScheme()))
    return made


for line in sys.stdin:
    job = json.loads(line)
    options = [option(job["Method"], *contract) for contract in job["Contracts"]]
    began = time.perf_counter()
    for _ in range(job["Repeats"]):
        for each in options:
            each.recalculate()
    seconds = (time.perf_counter() - began) / job["Repeats"] / len(options)
    print(json.dumps({"Prices": [each.NPV() for each in options], "Seconds": seconds}), flush=True)
