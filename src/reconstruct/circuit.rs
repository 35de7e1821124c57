//! A formula's gates, evaluated for one choice of its free variables, and for many changes to that choice at once:
//! each change has one bit of every gate's word.

use batsat::Lit;

const WORDS: usize = 4;
/// The changes that are weighed in one pass over the gates.
pub const LANES: usize = 64 * WORDS;

/// A truth value in each lane.
type Lanes = [u64; WORDS];

pub enum Gate {
    Free,
    All(Box<[Lit]>),
    Differ([Lit; 2]),
}

/// A list of numbers for each gate.
struct Lists {
    starts: Vec<u32>,
    numbers: Vec<u32>,
}

#[derive(Clone, Copy, Default)]
struct Node {
    value: bool,
    is_differ: bool,
    /// What it adds to the cost by becoming true.
    price: f64,
}

pub struct Circuit {
    nodes: Vec<Node>,
    /// Between passes, a node has its own value in every lane.
    lanes: Vec<Lanes>,
    /// Twice each input's number, and one more if it is negated.
    inputs: Lists,
    /// The gates that each node feeds.
    outputs: Lists,
    /// A bit for each node that is to be looked at in this pass.
    due: Vec<u64>,
    /// The nodes that differ from their own value in some lane.
    changed: Vec<u32>,
    /// The cost, less that at the start.
    pub cost: f64,
    /// Gate inputs and outputs that have been looked at.
    pub work: usize,
}

fn number(lit: Lit) -> usize {
    lit.var().idx() as usize
}

fn everywhere(value: bool) -> Lanes {
    [if value { u64::MAX } else { 0 }; WORDS]
}

fn differ(a: Lanes, b: Lanes) -> Lanes {
    [a[0] ^ b[0], a[1] ^ b[1], a[2] ^ b[2], a[3] ^ b[3]]
}

fn both(a: Lanes, b: Lanes) -> Lanes {
    [a[0] & b[0], a[1] & b[1], a[2] & b[2], a[3] & b[3]]
}

impl Gate {
    fn inputs(&self) -> &[Lit] {
        match self {
            Self::Free => &[],
            Self::All(inputs) => inputs,
            Self::Differ(inputs) => inputs,
        }
    }
}

impl Lists {
    /// From pairs of a gate and a number.
    fn new(count: usize, pairs: impl Iterator<Item = (usize, usize)> + Clone) -> Self {
        let mut starts = vec![0u32; count + 1];
        pairs.clone().for_each(|(gate, _)| starts[gate] += 1);
        (1..=count).for_each(|i| starts[i] += starts[i - 1]);
        let mut numbers = vec![0; starts[count] as usize];
        for (gate, number) in pairs {
            starts[gate] -= 1;
            numbers[starts[gate] as usize] = number as u32;
        }
        Self { starts, numbers }
    }

    fn of(&self, gate: usize) -> &[u32] {
        &self.numbers[self.starts[gate] as usize..self.starts[gate + 1] as usize]
    }
}

/// Adds a price to some lanes of sums that are kept as the steps from each lane to the next. Neighbouring lanes hold
/// much the same change, so there are fewer steps than lanes to touch.
fn charge(steps: &mut [f64; LANES], lanes: Lanes, price: f64) {
    for (word, steps) in lanes.into_iter().zip(steps.as_chunks_mut::<64>().0) {
        let (mut edges, mut price) = (word ^ (word << 1), price);
        while edges != 0 {
            steps[edges.trailing_zeros() as usize] += price;
            (edges, price) = (edges & (edges - 1), -price);
        }
    }
}

impl Circuit {
    /// Every free variable starts false. A gate's inputs come before it, and each wish costs its price while it is false.
    pub fn new(gates: &[&Gate], wishes: impl Iterator<Item = (Lit, f64)>) -> Self {
        let (count, mut nodes) = (gates.len(), vec![Node::default(); gates.len()]);
        wishes.for_each(|(lit, price)| nodes[number(lit)].price += if lit.sign() { -price } else { price });
        let mut matters: Vec<bool> = nodes.iter().map(|node| node.price != 0.0).collect();
        for (i, gate) in gates.iter().enumerate().rev() {
            if matters[i] {
                gate.inputs().iter().for_each(|&input| matters[number(input)] = true);
            }
        }
        let links = (0..count).filter(|&i| matters[i]).flat_map(|i| gates[i].inputs().iter().map(move |&lit| (i, lit)));
        let inputs = Lists::new(count, links.clone().map(|(i, lit)| (i, 2 * number(lit) + usize::from(!lit.sign()))));
        let outputs = Lists::new(count, links.map(|(i, lit)| (number(lit), i)));
        let (lanes, due) = (vec![everywhere(false); count], vec![0; count.div_ceil(64)]);
        let mut own = Self { nodes, lanes, inputs, outputs, due, changed: Vec::new(), cost: 0.0, work: 0 };
        for (i, gate) in gates.iter().enumerate().filter(|(_, gate)| !matches!(gate, Gate::Free)) {
            own.nodes[i].is_differ = matches!(gate, Gate::Differ(_));
            own.lanes[i] = own.evaluated(i);
            own.nodes[i].value = own.lanes[i][0] != 0;
        }
        own
    }

    /// Only for a free variable, a wish, or a gate that feeds a wish.
    pub fn holds(&self, lit: Lit) -> bool {
        self.nodes[number(lit)].value == lit.sign()
    }

    fn evaluated(&self, gate: usize) -> Lanes {
        let input = |&code: &u32| differ(self.lanes[code as usize / 2], everywhere(code & 1 == 1));
        match self.inputs.of(gate) {
            [a, b] if self.nodes[gate].is_differ => differ(input(a), input(b)),
            all => all.iter().map(input).fold(everywhere(true), both),
        }
    }

    /// Changes a free variable in some neighbouring lanes, for the next pass.
    pub fn propose(&mut self, variable: Lit, lanes: std::ops::Range<usize>) {
        let below = |lane: usize, k: usize| !u64::MAX.unbounded_shl(lane.saturating_sub(64 * k) as u32);
        let i = number(variable);
        self.lanes[i] = differ(self.lanes[i], std::array::from_fn(|k| below(lanes.end, k) & !below(lanes.start, k)));
        self.due[i / 64] |= 1 << (i % 64);
    }

    /// Carries the proposed changes through the gates, and gives what each lane's add to the cost.
    fn pass(&mut self) -> [f64; LANES] {
        let mut costs = [0.0; LANES];
        for word in 0..self.due.len() {
            while self.due[word] != 0 {
                let i = 64 * word + self.due[word].trailing_zeros() as usize;
                self.due[word] &= self.due[word] - 1;
                let (Node { value, price, .. }, inputs) = (self.nodes[i], self.inputs.of(i).len());
                let lanes = if inputs == 0 { self.lanes[i] } else { self.evaluated(i) };
                let flips = differ(lanes, everywhere(value));
                self.work += inputs + 1;
                if flips == everywhere(false) {
                    continue;
                }
                self.lanes[i] = lanes;
                self.changed.push(i as u32);
                if price != 0.0 {
                    charge(&mut costs, flips, if value { -price } else { price });
                }
                self.outputs.of(i).iter().for_each(|&gate| self.due[gate as usize / 64] |= 1 << (gate % 64));
            }
        }
        self.work += self.due.len() / 8;
        costs.chunks_mut(64).for_each(|steps| (1..64).for_each(|lane| steps[lane] += steps[lane - 1]));
        costs
    }

    /// What each lane's proposed changes would add to the cost. They are then forgotten.
    pub fn weigh(&mut self) -> [f64; LANES] {
        let costs = self.pass();
        self.changed.drain(..).for_each(|i| self.lanes[i as usize] = everywhere(self.nodes[i as usize].value));
        costs
    }

    /// Changes some free variables for good.
    pub fn flip(&mut self, variables: impl IntoIterator<Item = Lit>) {
        variables.into_iter().for_each(|variable| self.propose(variable, 0..LANES));
        self.cost += self.pass()[0];
        self.changed.drain(..).for_each(|i| self.nodes[i as usize].value ^= true);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use batsat::Var;

    #[test]
    fn each_lane_costs_what_its_change_would_alone() {
        let mut rng = fastrand::Rng::with_seed(5);
        let variable = |i: usize| Lit::new(Var::unsafe_from_idx(i as u32), true);
        let mut gates: Vec<Gate> = (0..8).map(|_| Gate::Free).collect();
        for i in 8..150 {
            let inputs = [(); 3].map(|()| variable(rng.usize(..i)) ^ rng.bool());
            gates.push(if i % 3 == 0 { Gate::Differ([inputs[0], inputs[1]]) } else { Gate::All(inputs.into()) });
        }
        let wishes: Vec<(Lit, f64)> = (0..150).map(|i| (variable(i) ^ rng.bool(), rng.u8(..9).into())).collect();
        let cost = |bits: usize| {
            let mut values: Vec<bool> = Vec::new();
            for (i, gate) in gates.iter().enumerate() {
                let holds = |lit: &Lit| values[number(*lit)] == lit.sign();
                values.push(match gate {
                    Gate::Free => bits >> i & 1 == 1,
                    Gate::All(inputs) => inputs.iter().all(holds),
                    Gate::Differ([a, b]) => holds(a) != holds(b),
                });
            }
            wishes.iter().filter(|(lit, _)| values[number(*lit)] != lit.sign()).map(|own| own.1).sum::<f64>()
        };
        let mut circuit = Circuit::new(&gates.iter().collect::<Vec<_>>(), wishes.iter().copied());
        circuit.flip([0, 5].map(variable));
        assert_eq!(circuit.cost, cost(33) - cost(0));
        for (lane, i) in
            (0..LANES).flat_map(|lane| (0..8).map(move |i| (lane, i))).filter(|own| own.0 >> own.1 & 1 == 1)
        {
            circuit.propose(variable(i), lane..lane + 1);
        }
        assert_eq!(circuit.weigh(), std::array::from_fn(|lane| cost(33 ^ lane) - cost(33)));
        assert_eq!(circuit.weigh(), [0.0; LANES]);
    }
}
