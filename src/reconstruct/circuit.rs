//! A formula's gates, evaluated for one choice of its free variables, and again as a few of those change.

use batsat::Lit;

pub enum Gate {
    Free,
    All(Box<[Lit]>),
    Differ([Lit; 2]),
}

#[derive(Clone, Default)]
struct Node {
    value: bool,
    is_differ: bool,
    is_queued: bool,
    /// One more than its deepest input's.
    level: u8,
    /// How many of its inputs are false.
    against: i32,
    /// What it adds to the cost by becoming true.
    price: f64,
}

pub struct Circuit {
    nodes: Vec<Node>,
    /// The gates that each node feeds, as twice their number, and one more if it is negated there.
    outputs: Vec<u32>,
    first_output: Vec<u32>,
    /// By level, the gates whose inputs have changed.
    queues: Vec<Vec<u32>>,
    /// The cost, less that at the start.
    pub cost: f64,
    /// Gate inputs that have been changed.
    pub work: usize,
}

fn number(lit: Lit) -> usize {
    lit.var().idx() as usize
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

impl Node {
    fn evaluated(&self) -> bool {
        self.against == i32::from(self.is_differ)
    }
}

impl Circuit {
    /// Every free variable starts false. A gate's inputs come before it, and each wish costs its price while it is false.
    pub fn new(gates: &[&Gate], wishes: impl Iterator<Item = (Lit, f64)>) -> Self {
        let (mut nodes, mut first_output) = (vec![Node::default(); gates.len()], vec![0u32; gates.len() + 1]);
        wishes.for_each(|(lit, price)| nodes[number(lit)].price += if lit.sign() { -price } else { price });
        let mut matters: Vec<bool> = nodes.iter().map(|node| node.price != 0.0).collect();
        for (i, gate) in gates.iter().enumerate().rev() {
            for &input in if matters[i] { gate.inputs() } else { &[] } {
                matters[number(input)] = true;
                first_output[number(input)] += 1;
            }
        }
        (1..first_output.len()).for_each(|i| first_output[i] += first_output[i - 1]);
        let mut outputs = vec![0; first_output[gates.len()] as usize];
        for (i, gate) in gates.iter().enumerate().filter(|(_, gate)| !matches!(gate, Gate::Free)) {
            for &input in gate.inputs() {
                let Node { value, level, .. } = nodes[number(input)];
                nodes[i].against += i32::from(value != input.sign());
                nodes[i].level = nodes[i].level.max(level.saturating_add(1));
                if matters[i] {
                    first_output[number(input)] -= 1;
                    outputs[first_output[number(input)] as usize] = 2 * i as u32 + u32::from(!input.sign());
                }
            }
            nodes[i].is_differ = matches!(gate, Gate::Differ(_));
            nodes[i].value = nodes[i].evaluated();
        }
        let levels = nodes.iter().map(|node| usize::from(node.level) + 1).max().unwrap_or(0);
        Self { nodes, outputs, first_output, queues: vec![Vec::new(); levels], cost: 0.0, work: 0 }
    }

    /// Only for a free variable, a wish, or a gate that feeds a wish.
    pub fn holds(&self, lit: Lit) -> bool {
        self.nodes[number(lit)].value == lit.sign()
    }

    fn toggle(&mut self, i: usize) {
        let node = &mut self.nodes[i];
        node.value = !node.value;
        let value = node.value;
        self.cost += if value { node.price } else { -node.price };
        let outputs = &self.outputs[self.first_output[i] as usize..self.first_output[i + 1] as usize];
        self.work += outputs.len() + 1;
        for &output in outputs {
            let gate = &mut self.nodes[output as usize / 2];
            gate.against += if value == (output & 1 == 0) { -1 } else { 1 };
            if !gate.is_queued && gate.evaluated() != gate.value {
                gate.is_queued = true;
                self.queues[usize::from(gate.level)].push(output / 2);
            }
        }
    }

    /// Changes some free variables at once.
    pub fn flip(&mut self, variables: impl IntoIterator<Item = Lit>) {
        variables.into_iter().for_each(|variable| self.toggle(number(variable)));
        for level in 1..self.queues.len() {
            while let Some(i) = self.queues[level].pop() {
                let gate = &mut self.nodes[i as usize];
                gate.is_queued = false;
                if gate.evaluated() != gate.value {
                    self.toggle(i as usize);
                }
            }
        }
    }
}
