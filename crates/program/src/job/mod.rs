//! One run of a command: its inputs, its result, and the supervisor around them.
//!
//! The work need not look at the clock: the supervisor leaves it behind at `--time`, `--memory` or Ctrl-C, and the
//! command is then asked what to say instead.

mod host;

use std::io::{self, IsTerminal, Write};
use std::sync::OnceLock;

use verdict_commands::{Answered, Command, Context, Diagnostic, Evidence, Format, Inputs, Product, Reply};
use verdict_engine::{Alarm, Limits};

use self::host::Pending;
use crate::arguments::Flags;
use crate::files::{Input, Output, Source, Spot};
use crate::memory::{self, Shared};
use crate::monitor::Monitor;
use crate::spinner;
use crate::supervisor::{Stop, Supervisor};

/// What the worker and the reporter share.
pub struct Job {
    pub command: Box<dyn Command>,
    pub flags: Flags,
    pub output: Output,
    pub monitor: Monitor,
    supervisor: Supervisor,
    inputs: OnceLock<Inputs>,
    evidence: Shared<Option<Evidence>>,
    /// Where the products that have been opened go.
    spots: Shared<Vec<Spot>>,
    pending: Pending,
    /// The answers so far. They are kept outside the worker, which a halt may leave behind.
    answered: Shared<Vec<Answered>>,
}

/// Runs a command, and gives the exit code.
pub fn run(command: Box<dyn Command>, flags: Flags) -> i32 {
    if let Some(listing) = command.search().and_then(|search| search.listing()) {
        return print(move |out| out.write_all(listing.as_bytes()));
    }
    let work = |job: &'static Job| {
        let inputs = job.read()?;
        // A search may take long, and should not end in finding that its answer has nowhere to go.
        if job.command.search().is_some() || job.evidence.with(|evidence| evidence.is_some()) {
            job.output.open()?;
        }
        let reply = job.command.run(inputs, &job.context())?;
        job.output.open().map(|()| reply)
    };
    supervise(command, flags, work, |job, reply| {
        job.pending.flush();
        // The lock is held to the end, so that the worker cannot print one more answer in between.
        job.answered.with(|answered| {
            let reply =
                reply.map_or_else(|| job.command.halted(job.inputs.get(), answered, &job.context()), Ok)?;
            let summary = job.monitor.summary(reply.method.map(|method| method.name()), reply.statistics);
            job.send(reply, |out| summary.write(out, job.wants_statistics()))
        })
    })
}

/// Runs `work`, and then `report` on its result, which is missing if a halt has left the work behind.
pub fn supervise<T: Send + 'static>(
    command: Box<dyn Command>,
    flags: Flags,
    work: impl FnOnce(&'static Job) -> Result<T, Diagnostic> + Send + 'static,
    report: impl FnOnce(&'static Job, Option<T>) -> Result<i32, Diagnostic> + Send + 'static,
) -> i32 {
    let supervisor = Supervisor::start(flags.budget.time, flags.budget.memory);
    // It is never freed, since that would only delay the answer.
    let job: &'static Job = Box::leak(Job::new(command, flags, supervisor.clone()).into());
    let ending = supervisor.work(move || work(job));
    supervisor.report(move || report(job, ending?))
}

/// Prints what needs no input, such as a manual, and gives the exit code.
pub fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static) -> i32 {
    let supervisor = Supervisor::start(None, None);
    let output = Output::new(None, supervisor.stop());
    supervisor.report(move || output.finish(write).map(|()| 0))
}

impl Job {
    /// Starts the clock of the summary. Nothing is opened yet.
    pub fn new(command: Box<dyn Command>, mut flags: Flags, supervisor: Supervisor) -> Self {
        if let Some(path) = &flags.solving.result {
            (flags.common.output, flags.common.settings.format) = (Some(path.clone()), Some(Format::Dimacs));
        }
        let output = Output::new(flags.common.output.clone(), supervisor.stop());
        let (monitor, pending) = (Monitor::start("reading"), Pending::new(output.clone()));
        let (inputs, evidence, spots, answered) = Default::default();
        Self { command, flags, output, monitor, supervisor, inputs, evidence, spots, pending, answered }
    }

    pub fn stop(&self) -> Stop {
        self.supervisor.stop()
    }

    pub fn inputs(&self) -> Option<&Inputs> {
        self.inputs.get()
    }

    pub fn context(&self) -> Context<'_> {
        let mut context =
            Context { settings: self.flags.common.settings.clone(), host: self, ..Context::default() };
        if let (None, Some(path)) = (context.settings.format, &self.flags.common.output) {
            context.settings.format = path.extension().and_then(|name| Format::of_extension(name.to_str()?));
            context.format_source = Some(path.display().to_string());
        }
        // Lines that are waiting must also go out while a long search for the next one goes on.
        let pending = self.command.emits().then(|| self.pending.clone());
        let alarm = pending.map(|pending| {
            Alarm::new(move || {
                pending.add("");
                false
            })
        });
        context.limits = Limits { stop: Some(self.stop().flag()), alarm, ..Limits::default() };
        // The other half is for the formula, the learned clauses and the search's own stack.
        context.cache_bytes =
            self.flags.budget.memory.map_or(context.cache_bytes, |limit| limit.saturating_mul(1 << 19));
        context.on_thread_start = memory::allow_freezing;
        context.expects_dimacs = self.flags.sources.iter().all(|source| matches!(source, Source::File(_)));
        context.is_on_screen = self.flags.common.output.is_none() && io::stdout().is_terminal();
        context
    }

    /// Reads the inputs, once it is known that nothing of the user's would be overwritten.
    pub fn read(&self) -> Result<&Inputs, Diagnostic> {
        let (mut context, Flags { sources, checking, common, .. }) = (self.context(), &self.flags);
        self.command.accept(sources.len(), &context)?;
        if !sources.iter().any(Input::is_typed) {
            self.show_progress();
        }
        let mut inputs = Input::open_all(sources)?;
        for path in &common.data {
            inputs.push(Input::open_data(path, sources)?);
        }
        let evidence = checking.proof.as_ref().or(checking.model.as_ref());
        inputs.extend(evidence.map(|path| Input::open_evidence(path, sources)).transpose()?);
        self.output.protect(&inputs, common.settings.force)?;
        for destination in
            [Product::Proof, Product::Lrat, Product::Core].into_iter().filter_map(|it| self.destination(it))
        {
            destination.protect(&inputs, common.settings.force)?;
        }
        let evidence =
            inputs.pop_if(|_| evidence.is_some()).map(|input| input.into_evidence(checking.model.is_some()));
        self.evidence.with(|place| *place = evidence);
        inputs.drain(sources.len()..).try_for_each(|input| input.read_data(&mut context))?;
        let read =
            inputs.into_iter().map(|input| input.read(&*self.command, &context)).collect::<Result<_, _>>()?;
        // Ctrl-C also ends whatever feeds the pipe, so that this may be only a part of the formula.
        if self.stop().is_raised() {
            return Err(Diagnostic::stop());
        }
        self.show_progress();
        let inputs = Inputs::new(&*self.command, read, &context)?;
        Ok(self.inputs.get_or_init(|| inputs))
    }

    /// Writes the reply as the last of the output, with `c` lines where they are wanted, and gives its exit code.
    pub fn send(
        &self,
        reply: Reply<'_>,
        write_remarks: impl Fn(&mut dyn Write) -> io::Result<()>,
    ) -> Result<i32, Diagnostic> {
        let (context, exit_code) = (self.context(), reply.exit_code);
        let has_lines = self.command.answers_in_lines(self.inputs.get(), &context);
        let has_remarks = match has_lines {
            true => !context.settings.quiet && (!context.explains() || self.wants_statistics()),
            false => self.wants_statistics(),
        };
        let are_apart = !has_lines || self.flags.solving.result.is_some();
        self.output.finish(|out| {
            reply.write(out)?;
            if has_remarks && !are_apart { write_remarks(out) } else { Ok(()) }
        })?;
        if has_remarks && are_apart {
            self.comments().finish(write_remarks)?;
        }
        Ok(exit_code)
    }

    fn wants_statistics(&self) -> bool {
        self.flags.solving.verbose || self.flags.solving.statistics
    }

    /// Where `c` lines go.
    fn comments(&self) -> Output {
        match self.command.answers_in_lines(self.inputs.get(), &self.context()) {
            true if self.flags.solving.result.is_some() => Output::standard_output(self.stop()),
            true => self.output.clone(),
            false => Output::standard_error(self.stop()),
        }
    }

    fn show_progress(&self) {
        if !self.flags.common.settings.quiet {
            let monitor = self.monitor.clone();
            spinner::start(move || monitor.status());
        }
    }
}
