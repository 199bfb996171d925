//! A model that a test puts together.

/// The nodes and wires of a model or a sub-system, as RON.
#[derive(Default)]
pub(super) struct Drawing {
    nodes: Vec<String>,
    wires: Vec<String>,
}

impl Drawing {
    /// With the nodes `input` and `lexer`.
    pub(super) fn with_tokenizer(parameters: &str) -> Self {
        let mut drawing = Self::default();
        drawing.node("input", "ProgramSource()");
        drawing.node("lexer", &format!("Tokenizer({parameters})"));
        drawing.wire("input.out", "lexer.text");
        drawing
    }

    /// With the Inlet `tokens` and the Outlet `remaining`.
    pub(super) fn callee() -> Self {
        let mut drawing = Self::default();
        drawing.node("tokens", "Inlet(type: SymbolList)");
        drawing.node("remaining", "Outlet(type: SymbolList)");
        drawing
    }

    pub(super) fn node(&mut self, id: &str, block: &str) {
        self.nodes.push(format!("(id: {id:?}, block: {block})"));
    }

    /// Adds a node with a new id, wires its `inputs` to the outputs named, and gives the id.
    pub(super) fn add(&mut self, block: &str, inputs: &[(&str, &str)]) -> String {
        let id = format!("n{}", self.nodes.len());
        self.node(&id, block);
        for (port, source) in inputs {
            self.wire(source, &format!("{id}.{port}"));
        }
        id
    }

    /// Adds a grammar, and gives its output.
    pub(super) fn grammar(&mut self, rules: &str) -> String {
        let block = format!("GrammarSource(rules: {rules:?}, spacing: Words)");
        self.add(&block, &[]) + ".grammar"
    }

    /// Adds a parser with its grammar, and gives the output with what it leaves.
    pub(super) fn parser(&mut self, id: &str, block: &str, rules: &str, tokens: &str) -> String {
        let grammar = self.grammar(rules);
        self.node(id, block);
        self.wire(&grammar, &format!("{id}.grammar"));
        self.wire(tokens, &format!("{id}.tokens"));
        format!("{id}.remaining")
    }

    pub(super) fn wire(&mut self, from: &str, to: &str) {
        self.wires.push(format!("({from:?}, {to:?})"));
    }

    fn fields(&self) -> String {
        let nodes = self.nodes.join(",\n");
        let wires = self.wires.join(", ");
        format!("nodes: [\n{nodes}],\nwires: [{wires}]")
    }

    pub(super) fn to_system(&self, name: &str) -> String {
        format!("(name: {name:?}, description: {name:?}, {})", self.fields())
    }

    pub(super) fn to_model(&self, title: &str, systems: &[String]) -> String {
        let head = format!("version: 1, title: {title:?}, description: {title:?}");
        let systems = systems.join(",\n");
        format!("Model({head}, {},\nsystems: [{systems}])", self.fields())
    }
}
