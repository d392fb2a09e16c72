"""The engine's tuning values. They decide its speed and memory, never whether a claim holds."""

from typing import NamedTuple


class ByLevel(NamedTuple):
    """An amount of work that is multiplied by `growth` from one level to the next."""

    first: float
    growth: float

    def at(self, level: int) -> float:
        return self.first * self.growth**level


# Blocks, in flights
SMALLEST_BLOCK = 16
LARGEST_FIRST_BLOCK = 500  # cut here even without a lull
LARGEST_BLOCK = 1_500
LULL_LOOKAHEAD = 6  # a cut waits if a deeper lull comes within this many
MOST_PATCHES = 6  # rounds of going back to the day's plan where blocks collide
LONG_BLOCK = 100  # worth a second core from the first level on
LULL_PRICE = 2.0  # typical multipliers: the most at a second cut
NEIGHBOURS = 12  # on each side of a subproblem, these keep runway and turn but may change time

# Levels of work on a block
FIRST_IMPROVING_LEVEL = 2  # most blocks are proven by a beam before this; then ceilings rise
FAR_FROM_PROOF = 25  # typical multipliers: so wide a gap may well be the plan's
PROMISE_IN_A_ROUND = 8  # a round takes all that promise at least the best one's divided by this
WIDEST_LEVEL = 6  # about where the beam fills its memory
LAST_LEVEL = 20

# The subgradient ascent. Steps are shares of a typical multiplier.
PASSES = (25, 70, 60, 60)  # by level, and then none
MERGED_PASSES = (30, 30, 0, 20)  # where two runways are one lane, a pass takes far longer
DEAREST_TYPICAL_RATE = 100  # times the median; one very dear flight must not set the scale
FIRST_STEP = ByLevel(1.3, 0.4)
LAST_STEP = ByLevel(0.04, 0.7)
NARROWING_STEPS = (0.1, 0.001, 60)  # first, last and how many, before windows are narrowed for F5
MOST_NARROWED_FLIGHTS = 100  # a longer day's windows are narrowed with no further ascent
MOMENTUM = 0.68
MEAN_SHARE = 0.1  # about the last this share of the steps make up the mean multipliers
NEIGHBOURHOOD = 14  # flights on each side
OWN_WEIGHT = 0.6  # of a flight's own lack of landings in its stride
SAME_CLASS_WEIGHT = 0.18  # of a neighbour's
OTHER_CLASS_WEIGHT = 0.1
QUEUE_WEIGHT = 0.12  # of the whole queue's
CLASS_QUEUE_WEIGHT = 0.07
LULL_COOLING = 0.06  # the more, the less far a stride spreads
CLASS_LULL_COOLING = 0.08
GAIN_GROWTH, GAIN_CUT = 1.04, 0.84
LEAST_GAIN, MOST_GAIN = 0.1, 8.0
WALKS_A_LIKE_LANE = 4  # but the first
MOST_WALKS = 12
JITTER = 3.0  # times the step

# Lanes
MOST_REMEMBERED_CLASSES = 14
LEAST_STAGGER = 0.3  # its headway, over that of independent runways, at which two are merged

# The label search, in labels a layer
WIDTH = ByLevel(12, 4)
INTERACTING_WIDTH = ByLevel(150, 4)
WIDTH_UNDER_SHIFT_LIMIT = ByLevel(200, 8)  # its bound is poor, but its labels are not many
FITTING_WIDTH = ByLevel(240, 4)  # with all costs zero
UNPRICED_WIDTH = 20_000  # where only lateness counts
DOUBLE_HURRY = 0.5  # of its multiplier: how far back such a move is ranked
MOST_COMPARED_CLASSES = 32  # with more, an idler must be gone before anybody else lands
REDUCED_COST_GAPS = 40  # reduced costs are tabled this many gaps each side of the target

# Searches under rising ceilings. Room is how far a ceiling is above the ascent's bound.
CEILING_LABELS = 4  # for all of one level, as a multiple of what its beam may use
LEAST_LABELS_LEFT = 4  # times the last search's, for another to start
FIRST_ROOM = 2.0  # typical multipliers
FIRST_ROOM_GROWTH = 1.3
LABEL_GROWTH = 2.5  # what each ceiling aims to take, over the one before
MOST_ROOM_GROWTH = 2.0  # which it also has after a search of at most
EASY_WIDTH = 8  # labels a layer
LAST_STRETCH = 1.15  # room grows by this much more, if that reaches the incumbent

# A sketch: one narrow search with no multipliers, for a window that is short of time
SKETCH_WIDTH = 4
SKETCH_GROWTH = 3  # of the width, for as long as another sketch fits into the time
WIDEST_SKETCH = 80
SKETCHES_A_PROOF = 12  # about how much longer a proof takes than the first sketch
MOST_SKETCHED_FLIGHTS = 150  # a sketch cannot be stopped, so it must stay short

# Memory, for each thread
MOST_CELLS = 6_000_000  # of paths, 24 bytes each
MOST_HISTORY = 5_000_000  # labels, 28 bytes each
FULLEST_LAYERS = 16  # a layer may take one in this many of the labels that are left
LAYER_BYTES = 60_000_000
STAIR_STEPS = 24  # expected for each runway of a label
MOVES_PER_LABEL = 8

# Annealing, and searching windows of the best plan
MOVES_A_FLIGHT = ByLevel(400, 3)
HEAT = (1 / 2, 1 / 200)  # first and last, as shares of a typical multiplier
LONGEST_MOVE = 40  # places
QUEUE_FLIGHTS = 60  # a tick of overrun costs about what it would to delay this many
WINDOW_FLIGHTS = 24
WINDOW_FLIGHTS_A_LEVEL = 6
WINDOW_LEVELS_BEHIND = 2  # a window's search is this many levels below its block's

# Branch and bound
FEW_FLIGHTS = 10  # up to this many go to it first
MOST_BRANCHED_FLIGHTS = 15  # up to this many, it helps where the label search stalls
NODES_BEFORE_LABELS = 200_000  # before each try of the label search
NODES_BEFORE_SLOW_LABELS = 4_000_000
FEW_LAST_LEVELS = (1, 2, 3, 4)  # how far those tries go
NODES = ByLevel(10_000, 4)
NODES_A_TURN = 20_000  # about 20 ms
SECOND_STRATEGY_NODES = 5_000
SHARES = 2  # of the tree, whatever the number of threads
SHARING_DEPTH = 12  # deep enough that the shares come out even
CROWDING_WEIGHT = 0.05  # of a flight's clashes with anybody, in the choice of whose runway is next
DEARER_CHILD_WEIGHT = 0.1  # in a clash's score, beside the cheaper child's penalty
DEARER_CHILD_CAP = 10  # times the cheaper one

# Grids too fine for the kernels, in ticks
FINEST_GAP = 1_200
LONGEST_WINDOW = 500_000
COARSE_GAP = 200
SHARE_BEFORE_HANDOVER = 0.4  # of the time, where CP-SAT must finish the work

MOST_COUNTING_STARTS = 400  # of the intervals that the counting proof tries
