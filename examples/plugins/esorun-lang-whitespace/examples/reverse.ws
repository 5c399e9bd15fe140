(Prints_its_input_backwards)push_0    
label_read
   
push_0    
readc	
	 push_0    
retrieve			dup 
 jz_turn
	 	
jump_read
 
 
label_turn
  	
drop 

label_write
  	 
dup 
 jz_done
	 		
printc	
  jump_write
 
	 
label_done
  		
push_10   	 	 
printc	
  end


