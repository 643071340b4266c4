//! Limits how fast each address can try class codes, however many connections it opens.
//!
//! A whole class may come from one address, through a proxy. So nobody is ever barred: codes only wait their turn.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv6Addr};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;
use tokio::time::{Instant, sleep_until, timeout};

/// The time that a wrong code costs its address.
const COST: Duration = Duration::from_secs(2);
/// An address may owe this much before its codes have to wait, so that a few slips hold up nobody.
const CREDIT: Duration = Duration::from_secs(8);
const LONGEST_WAIT: Duration = Duration::from_secs(5);

/// When an address will have paid for its wrong codes. The lock is given in the order of asking.
type Debt = Arc<tokio::sync::Mutex<Instant>>;

#[derive(Default)]
pub struct Guesses(Mutex<HashMap<IpAddr, Debt>>);

impl Guesses {
    /// Says whether a code is right, or nothing if its turn does not come. A right one has to wait like any
    /// other, or the wait itself would tell them apart.
    pub async fn judge(&self, address: IpAddr, is_right: bool) -> Option<bool> {
        let debt = self.debt_of(network(address));
        let turn = async {
            let paid = debt.lock().await;
            if *paid > Instant::now() + CREDIT {
                sleep_until(*paid - CREDIT).await;
            }
            paid
        };
        let mut paid = timeout(LONGEST_WAIT, turn).await.ok()?;
        if !is_right {
            *paid = Instant::now().max(*paid) + COST;
        }
        Some(is_right)
    }

    fn debt_of(&self, network: IpAddr) -> Debt {
        let mut debts = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let now = Instant::now();
        debts.retain(|_, debt| Arc::strong_count(debt) > 1 || debt.try_lock().is_ok_and(|paid| *paid > now));
        debts.entry(network).or_insert_with(|| Arc::new(now.into())).clone()
    }
}

/// With IPv6 a computer may choose the lower half of its address afresh each time.
fn network(address: IpAddr) -> IpAddr {
    match address.to_canonical() {
        IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() >> 64 << 64).into(),
        address => address,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[tokio::test]
    async fn an_address_pays_only_for_the_guesses_of_its_own_network() {
        let guesses = Guesses::default();
        for guesser in ["2001:db8::1", "2001:db8::2", "::ffff:192.0.2.1", "192.0.2.1", "192.0.2.2"] {
            assert_eq!(guesses.judge(guesser.parse().unwrap(), false).await, Some(false));
        }
        assert_eq!(guesses.0.lock().unwrap().len(), 3);
    }
}
