//! The students, each known by the token in their browser's cookie.

use super::guard::{self, Guard, TOKEN_LETTERS};
use super::roll::Roll;
use super::station::{Choice, Order, Station};
use anyhow::{Result, anyhow, ensure};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub struct Student {
    pub station: Station,
    pub choice: Choice,
}

/// The one machine of a class that shares it.
struct Shared {
    choice: Choice,
    seats: Vec<Station>,
    roll: Mutex<Roll>,
}

impl Shared {
    fn student(&self, seat: usize) -> Option<Student> {
        Some(Student { station: self.seats.get(seat)?.clone(), choice: self.choice })
    }

    /// The cause may name the host's files, so only the teacher hears it.
    fn enrol(&self, token: &str) -> Result<Student> {
        let seat = self.roll.lock().unwrap_or_else(PoisonError::into_inner).enrol(token);
        let seat = seat.inspect_err(|cause| crate::note(format_args!("{cause:#}"))).ok();
        seat.and_then(|seat| self.student(seat))
            .ok_or(anyhow!("You could not be given a seat. Tell your teacher."))
    }
}

pub struct Room {
    pub guard: Guard,
    students: Mutex<HashMap<String, Student>>,
    most: usize,
    homes: Option<PathBuf>,
    shared: Option<Shared>,
}

impl Room {
    pub fn new(most: usize, homes: Option<PathBuf>, guard: Guard) -> Self {
        Self { guard, students: Mutex::default(), most, homes, shared: None }
    }

    /// Makes it a room with one machine, and seats those who are on its roll.
    pub fn share(&mut self, choice: Choice) -> Result<()> {
        let file = |name| self.homes.as_ref().map(|folder| folder.join(name));
        let roll = Roll::open(file("class.roll"))?;
        let tokens = roll.tokens().to_vec();
        let shared =
            Shared { choice, seats: Station::shared(choice, file("class.disk"))?, roll: Mutex::new(roll) };
        let taken = tokens.into_iter().enumerate().filter(|(_, token)| !token.is_empty());
        self.students().extend(taken.filter_map(|(seat, token)| Some((token, shared.student(seat)?))));
        self.most = self.most.min(shared.seats.len());
        self.shared = Some(shared);
        Ok(())
    }

    /// The machine and shell, if the teacher has chosen them for all.
    pub fn fixed_choice(&self) -> Option<Choice> {
        self.shared.as_ref().map(|shared| shared.choice)
    }

    fn students(&self) -> MutexGuard<'_, HashMap<String, Student>> {
        self.students.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn find(&self, token: Option<&str>) -> Option<Student> {
        self.students().get(token?).cloned()
    }

    /// Starts the student's machine afresh, with the files that they had. Returns their token.
    pub fn join(&self, token: Option<&str>, choice: Choice) -> Result<String> {
        let choice = self.fixed_choice().unwrap_or(choice);
        let mut students = self.students();
        if let Some((token, student)) = token.and_then(|token| Some((token, students.get_mut(token)?))) {
            student.station.order(Order::Boot(choice))?;
            student.choice = choice;
            return Ok(token.to_owned());
        }
        ensure!(students.len() < self.most, "The class is full.");
        if let Some(shared) = &self.shared {
            let token = guard::random_word(TOKEN_LETTERS)?;
            students.insert(token.clone(), shared.enrol(&token)?);
            return Ok(token);
        }
        let home = |token: &str| self.homes.as_ref().map(|folder| folder.join(format!("{token}.disk")));
        let returning = token.filter(|token| home(token).is_some_and(|path| path.exists()));
        let token =
            returning.map_or_else(|| guard::random_word(TOKEN_LETTERS), |token| Ok(token.to_owned()))?;
        students.insert(token.clone(), Student { station: Station::private(choice, home(&token))?, choice });
        Ok(token)
    }

    /// Returns when every machine has shut down and saved its disk.
    pub fn close(&self) {
        let closing: Vec<_> = match &self.shared {
            Some(shared) => vec![shared.seats[0].close()],
            None => self.students().drain().map(|(_, student)| student.station.close()).collect(),
        };
        closing.into_iter().for_each(|closed| closed.recv().unwrap_or_default());
    }
}
