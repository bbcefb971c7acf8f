from types import SimpleNamespace

from jsscore import _anneal, _priorities

BASE = dict(
    tau=0.3e-3,
    sm=0.35,
    se=0.3,
    sb=0.1,
    sp=0.25,
    fm=1.0,
    fe=0.7,
    fb=0.4,
    fp=0.35,
    hot=0.13,
    cold=0.02,
    hn=20,
    mT=0.2,
    mten=2,
    mspread=5,
    mpool=1.0,
    pool=0.9,
    apart=0.5,
    mapart=0.5,
    lams=[0.03, 0.2, 0.45, 0.8],
    cross=0.4,
    inherit=0.9,
    mflow=0.25,
    capp=0.4,
    pen=3,
    early=1.5,
    pfrom=0.1,
    bcap=0.4,
    pT=0.15,
    pol=0.2,
    rinh=0.8,
    stay=1000000,
    held=1,
    slack=0,
    rmut=100,
    rstep=1.5,
    rl0=0.3,
    rl1=0.5,
    perjob=0.2,
    gp=0,
)
K = SimpleNamespace()


def apply(k):
    vars(K).update({**BASE, **k})
    _anneal.knobs(K.stay, K.held, K.slack)
    _priorities.knobs(K.rmut, K.rstep)


apply({})
