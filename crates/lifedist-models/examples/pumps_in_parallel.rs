//! The life of one pump, and of a station that works while two of its three pumps do.

use lifedist_core::Result;
use lifedist_core::rand::RngExt;
use lifedist_core::random::stream;

fn main() -> Result<()> {
    let pump = lifedist_models::weibull().law([("shape", 2.0), ("scale", 1000.0)])?;
    let station = pump.k_out_of_n(2, 3)?;
    println!("mean life of a pump: {:.1}", pump.mean()?);
    println!("mean life of the station: {:.1}", station.mean()?);
    println!("one simulated station: {:.1}", stream(1, 0).sample(&station));
    Ok(())
}
