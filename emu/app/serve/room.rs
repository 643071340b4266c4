//! The students, each known by the token in their browser's cookie.

use super::guard::{self, Guard, TOKEN_LETTERS};
use super::station::{Choice, Order, Station};
use anyhow::{Result, ensure};
use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

#[derive(Clone)]
pub struct Student {
    pub station: Station,
    pub choice: Choice,
}

pub struct Room {
    pub guard: Guard,
    students: Mutex<HashMap<String, Student>>,
    most: usize,
    homes: Option<PathBuf>,
}

impl Room {
    pub fn new(most: usize, homes: Option<PathBuf>, guard: Guard) -> Self {
        Self { guard, students: Mutex::default(), most, homes }
    }

    fn students(&self) -> MutexGuard<'_, HashMap<String, Student>> {
        self.students.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn find(&self, token: Option<&str>) -> Option<Student> {
        self.students().get(token?).cloned()
    }

    /// Starts the student's machine afresh, with the files that they had. Returns their token.
    pub fn join(&self, token: Option<&str>, choice: Choice) -> Result<String> {
        let mut students = self.students();
        if let Some((token, student)) = token.and_then(|token| Some((token, students.get_mut(token)?))) {
            student.station.order(Order::Boot(choice))?;
            student.choice = choice;
            return Ok(token.to_owned());
        }
        ensure!(students.len() < self.most, "The class is full.");
        let home = |token: &str| self.homes.as_ref().map(|folder| folder.join(format!("{token}.disk")));
        let returning = token.filter(|token| home(token).is_some_and(|path| path.exists()));
        let token =
            returning.map_or_else(|| guard::random_word(TOKEN_LETTERS), |token| Ok(token.to_owned()))?;
        students.insert(token.clone(), Student { station: Station::open(choice, home(&token))?, choice });
        Ok(token)
    }

    /// Returns when every machine has shut down and saved its disk.
    pub fn close(&self) {
        let closing: Vec<_> = self.students().drain().map(|(_, student)| student.station.close()).collect();
        closing.into_iter().for_each(|closed| closed.recv().unwrap_or_default());
    }
}
